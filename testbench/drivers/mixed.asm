; 120 lines of WRX, 8 blank ones, and 8 rows of text that the ROM's interrupt routine runs.

LINES           equ 192
WIDTH           equ 32
HEIGHT          equ 120
TEXT_ROWS       equ 8

                include "p_start.inc"
                include "frame.inc"

picture:        ld hl,bitmap                    ; t = 100
                ld de,WIDTH
                ld b,7
delay:          djnz delay
                ld b,HEIGHT                     ; t = 6
                ld a,i                          ; 18 T
                ld a,i
line:           ld a,h                          ; t = 31
                ld i,a
                ld a,l
                jp pixels + ECHO
next_line:      add hl,de                       ; t = 205
                ld a,i                          ; 9 T
                djnz line

                ld b,124                        ; t = 26
gap:            djnz gap
                inc de                          ; t = 184, 7 lines on
                ld a,1Eh                        ; the font
                ld i,a
                ld hl,text + ECHO
                ld bc,TEXT_ROWS * 256 + 8       ; rows, and lines in the first
                ld a,0DDh                       ; R reaches 80h, and A6 falls, as the line ends
                call text_line                  ; t = 33
                jp picture_done

text_line:      ld r,a                          ; t = 50
                ei
launch_text:    jp (hl)

pixels:         ld r,a                          ; t = 58
                ds WIDTH,0
                jp next_line

text:
                rept TEXT_ROWS, y
                rept 32, x
                db 1Ch + (x + y) mod 36
                endm
                halt
                endm

                ds (-$) and (WIDTH - 1), 0      ; so that no line crosses a multiple of 80h
                include "test_card.inc"
                include "p_end.inc"
