; WRX, 256 x 192. In the refresh after each NOP the RAM sees I:R, and the ULA takes its answer for
; the pattern.

LINES           equ 192
WIDTH           equ 32
HEIGHT          equ LINES

                include "p_start.inc"
                include "frame.inc"

picture:        ld hl,bitmap                    ; t = 100
                ld de,WIDTH
                ld b,7
delay:          djnz delay
                ld b,LINES                      ; t = 6
                ld a,i                          ; 18 T
                ld a,i
line:           ld a,h                          ; t = 31
load_i:         ld i,a
                ld a,l
launch:         jp pixels + ECHO
next_line:      add hl,de                       ; t = 205
                ld a,i                          ; 9 T
                djnz line
                jp picture_done

; Opcodes with bit 6 set are executed even with A15 high.
pixels:         ld r,a                          ; t = 58
                ds WIDTH,0
                jp next_line

                ds (-$) and (WIDTH - 1), 0      ; so that no line crosses a multiple of 80h
                include "test_card.inc"
                include "p_end.inc"
