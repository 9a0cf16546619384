; Pseudo hi-res, 256 x 192. Every line is row 0 of its own 32 characters, because a short VSYNC,
; hidden inside HSYNC, clears the row counter just after it has counted.

LINES           equ 192
STRIDE          equ 35          ; 32 characters and a JP

                include "p_start.inc"
                include "frame.inc"

picture:        ld a,0Ch                        ; t = 100: any page of the ROM with varied bytes
                ld i,a
                ld hl,file + ECHO - STRIDE
                ld de,STRIDE
                ld b,5
delay:          djnz delay
                ld b,LINES                      ; t = 203
                nop
                nop
line:           in a,(0FEh)                     ; t = 11
release:        out (0FFh),a
                add hl,de
                ld a,(ix+0)                     ; 19 T
launch:         jp (hl)                         ; t = 63
next_line:      djnz line                       ; t = 205
                jp picture_done

file:
                rept LINES, y
                rept 32, x
                db (x + y / 4) and 3Fh
                endm
                jp next_line
                endm

                include "p_end.inc"
