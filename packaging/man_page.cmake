# cmake -DPROGRAM=zx81sim -DVERSION=N -P man_page.cmake
# Writes zx81sim.1 here. Its section on each command is that command's own --help.
execute_process(COMMAND "${PROGRAM}" --help OUTPUT_VARIABLE overview COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "\n  [a-z]+  +" names "${overview}")
set(commands "")
foreach(name IN LISTS names)
    string(STRIP "${name}" name)
    execute_process(COMMAND "${CMAKE_COMMAND}" -E env LC_ALL=C "${PROGRAM}" ${name} --help
        OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
    string(REPLACE "\\" "\\e" help "${help}")
    string(REPLACE "-" "\\-" help "${help}")
    string(REPLACE "'" "\\(aq" help "${help}")
    string(REPLACE "\n." "\n\\&." help "${help}")
    string(APPEND commands ".SS ${name}\n.nf\n${help}.fi\n")
endforeach()
configure_file("${CMAKE_CURRENT_LIST_DIR}/zx81sim.1.in" zx81sim.1 @ONLY)
