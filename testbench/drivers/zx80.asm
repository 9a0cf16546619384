; A 4K ROM for a ZX80: one row of text between blank lines. Every line ends with an interrupt, which
; comes when R's bit 6 falls. A line is 13 T of acknowledge, 66 of routine and 32 fetches.

ECHO            equ 8000h
ROW             equ 4000h
BLANK           equ ROW + 8                     ; its HALT
NEXT_R          equ 0DFh
FIRST_R         equ NEXT_R + 10                 ; from one group of lines to the next is 40 T more

                org 0
                ld sp,4400h
                im 1
                ld a,0Eh
                ld i,a
                ld hl,0
                ld (ROW),hl
                ld (ROW+2),hl
                ld (ROW+4),hl
                ld (ROW+6),hl
                ld a,76h
                ld (BLANK),a
                jr frame
                ds 38h - $

                nop                             ;  4
pulse:          ld a,(ix+0)                     ; 19: two M1 cycles, and so the whole of HSYNC
                pop de                          ; 10
                dec b                           ;  4
                ret z                           ;  5
                ld a,NEXT_R                     ;  7
line:           ld r,a                          ;  9
                ei                              ;  4
                jp (hl)                         ;  4

frame:          in a,(0FEh)
                ld b,90
                djnz $
                out (0FFh),a
                ld hl,BLANK + ECHO
                ld b,96
                ld a,FIRST_R
                call line
                ld hl,ROW + ECHO
                ld b,8
                ld a,FIRST_R
                call line
margin:         ld hl,BLANK + ECHO
                ld b,200
                ld a,FIRST_R
                call line
                jr frame

                ds 0E00h - $
                ds 200h, 18h                    ; every character is an upright bar
