; WRX, 64 x 48, in the middle of the screen. It fits a 1K ZX81.

LINES           equ 48
WIDTH           equ 8
HEIGHT          equ LINES

                include "p_start.inc"
                include "frame.inc"

picture:        ld hl,bitmap                    ; t = 100
                ld de,WIDTH
                ld b,8
delay:          djnz delay
                ld b,LINES                      ; t = 19
                ld a,0
line:           ex (sp),hl                      ; t = 33
                ex (sp),hl
                nop
                nop
                ld a,h                          ; t = 79
load_i:         ld i,a
                ld a,l
launch:         jp pixels + ECHO
next_line:      add hl,de                       ; t = 157
padding:        ld a,(ix+0)                     ; t = 168: 59 T
                ld a,(ix+0)
                push hl
                pop hl
                djnz line                       ; t = 20
                jp picture_done

pixels:         ld r,a                          ; t = 106
                ds WIDTH,0
                jp next_line

                ds (-$) and (WIDTH - 1), 0      ; so that no line crosses a multiple of 80h
                include "test_card.inc"
                include "p_end.inc"
