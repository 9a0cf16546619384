-- For MAME's -autoboot_script: puts program.p in a 16K ZX81 that has booted, as its LOAD would.
-- At the end it prints the line of BASIC that is running, to show that the program ran.
-- luacheck: globals manager emu
local cpu = manager.machine.devices[":maincpu"]
local memory = cpu.spaces["program"]
local image = assert(io.open("program.p", "rb")):read("a")
local FLAGS, VERSN, PPC, CDFLAG, NMI_OFF = 0x4001, 0x4009, 0x4007, 0x403B, 0xFD

for i = 1, #image do
    memory:write_u8(VERSN + i - 1, image:byte(i))
end
memory:write_u8(FLAGS, 0x80) -- running
memory:write_u8(CDFLAG, 0x40) -- SLOW is wanted
memory:write_u16(0x7FFC, 0x0676) -- where a command returns to
cpu.spaces["io"]:write_u8(NMI_OFF, 0)
for name, value in pairs({PC = 0x0207, SP = 0x7FFC, IX = 0x0281, IFF1 = 0, HALT = 0}) do
    cpu.state[name].value = value
end
emu.register_stop(function()
    print("BASIC line " .. memory:read_u16(PPC))
end)
