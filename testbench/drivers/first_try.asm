; A WRX driver with three mistakes. docs/wrx-guide.md finds and mends them.

LINES           equ 192
WIDTH           equ 32
HEIGHT          equ LINES

                include "p_start.inc"
                include "frame.inc"

picture:        ld b,11
wait:           djnz wait
                ld hl,bitmap
                ld de,WIDTH
                ld b,LINES
                and a
hr_line:        ld a,h
                ld i,a
                ld a,l
                call pixels + ECHO
                add hl,de
                dec b
                jp nz,hr_line
                jp picture_done

pixels:         ld r,a
                ds WIDTH,0
                ret

                include "test_card.inc"
                include "p_end.inc"
