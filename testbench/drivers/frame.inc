; The frame around a picture: margins, in which the program runs, and VSYNC.
;
; The ROM's NMI routine counts each margin's lines in A', saves the main registers, lets /WAIT
; bring the CPU into step, turns the generator off and jumps to (IX).
;
; "t" in a comment is the ULA's line counter when that instruction starts. HSYNC is t = 16 to 31,
; a line is 207 T, and the ROM starts its first character at t = 67.

ECHO            equ 8000h       ; A15 high: the ULA takes what is fetched here for characters
EXTRA_LINES     equ (192 - LINES) / 2

start:          ld ix,vsync
main:           jr main

frames:         db 0

vsync:          in a,(0FEh)                     ; t = 100
                ld hl,frames
                inc (hl)
                ld b,92
hold_sync:      djnz hold_sync
end_sync:       out (0FFh),a                    ; 1230 T after the IN
                ld ix,picture
                ld a,(margin_lines)
                add a,EXTRA_LINES - 1           ; the picture starts with the row counter at 0
                jr blank_lines

; It turns the generator on after the HSYNC that follows the last line.
picture_done:   ld ix,vsync
                ld a,(margin_lines)
                add a,EXTRA_LINES               ; 310 or 262 lines in all

; Gives the program A lines.
blank_lines:    neg
                ex af,af'
                out (0FEh),a
                pop hl
                pop de
                pop bc
                pop af
                ret
