; The start of a .p file: the saved system variables, then a REM for the code to stand in.

                org 4009h
                db 0
                dw 0
                dw display_file, display_file + 1
                dw variables, 0
                dw file_end, file_end - 1, 0    ; E_LINE: where the file ends
                dw file_end, file_end
                db 0
                dw 405Dh
                db 0, 2
                dw 0, 0FFFFh
                db 0
margin_lines:   db 55                           ; the ROM keeps it at 55, or 31 at 60 Hz
                dw autostart, 0                 ; NXTLIN
                ds 7, 0
                dw 0FFFFh, 0
                db 0BCh, 33, 24
                db 40h                          ; SLOW
                ds 32, 0
                db 76h
                ds 32, 0

                db 0, 1                         ; 1 REM
                dw autostart - $ - 2
                db 0EAh
