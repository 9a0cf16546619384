; The end of a .p file: the line that starts the code, an empty screen, and no variables.

                db 76h
autostart:      db 0, 2                         ; 2 RAND USR VAL "16514"
                dw display_file - $ - 2
                db 0F9h, 0D4h, 0C5h, 0Bh, 1Dh, 22h, 21h, 1Dh, 20h, 0Bh, 76h
display_file:   ds 25, 76h
variables:      db 80h
file_end:
