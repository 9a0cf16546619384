; The frame: VSYNC, top margin, 192 picture lines, bottom margin.
;
; During the margins the main program runs, and the NMI counts lines down in A'. IX points to
; the next stage. The alternate registers, IX, IY and I belong to the display.
;
; "t" in a comment is the ULA's line counter when that instruction starts. HSYNC is t = 16 to 31,
; a line is 207 T, and every driver starts its first character at t = 67, as Sinclair's does.

; The picture starts 56 or 32 lines after VSYNC: a multiple of 8, so the row counter is at 0.
MARGIN_50_HZ    equ 54
MARGIN_60_HZ    equ 30

; Starts a line of text: 17 T. R reaches 0, and so A6 pulls /INT low, 34 fetches later.
enter_text_line macro
                ld r,a
                ei
                jp (hl)
                endm

; Ends each line of text. The acknowledge puts the line counter to 0, where it was due anyway.
; HL = the row, B = lines left, C = a bit that goes round once in a row, A = the start for R.
                org 0038h
text_interrupt: pop de                          ; t = 9: the address after the HALT
                dec b
                ret z
                rrc c
                jp c,text_next_row
                nop
text_line:      enter_text_line                 ; t = 50
text_next_row:  ex de,hl
                enter_text_line

                org 0066h
nmi:            ex af,af'
                dec a
                jr z,margin_done
                ex af,af'
                ret

margin_done:    ex af,af'
                halt                            ; /WAIT lets the next NMI go on at t = 33 exactly
                exx                             ; t = 71
                ex af,af'
                out (0FDh),a
                jp (ix)

; Gives the main program A + 1 lines, the last of which is spent in the HALT above.
resume_program: ex af,af'
                exx
                out (0FEh),a
                ret

start_display:  ex af,af'
                exx
vertical_sync:  ld hl,key_rows                  ; t = 98
                ld bc,0FEFEh
scan_row:       in a,(c)                        ; the first read starts VSYNC
                ld (hl),a
                inc hl
                rlc b
                jr c,scan_row

                bit 6,a                         ; the 50 Hz link
                ld a,MARGIN_60_HZ
                jr z,set_margin
                ld a,MARGIN_50_HZ
set_margin:     ld (margin),a
                ld b,64
hold_sync:      djnz hold_sync
                out (0FFh),a                    ; ends it, after 6 lines
                ld ix,(driver)
                jr resume_program

; Each driver gets here after the HSYNC that follows its last line.
picture_done:   ld ix,vertical_sync
                ld a,(margin)
                inc a                           ; 310 or 262 lines in all
                jr resume_program

text_driver:    ld a,high font                  ; t = 98
                ld i,a
                ld hl,text_file + ECHO
                ld b,7
text_delay:     djnz text_delay
                ld bc,192 * 256 + 80h           ; t = 10
                ld a,5Dh
                inc de
                call text_line                  ; t = 33
                jr picture_done

; Every line is row 0 of its own 32 characters, because a short VSYNC, hidden inside HSYNC, clears
; the row counter just after it has counted.
pseudo_driver:  ld a,high pseudo_patterns       ; t = 98
                ld i,a
                ld hl,pseudo_file + ECHO - PSEUDO_STRIDE
                ld de,PSEUDO_STRIDE
                ld iy,pseudo_next
                ld b,4
pseudo_delay:   djnz pseudo_delay
                ld b,192                        ; t = 202
                ld a,0
pseudo_line:    in a,(0FEh)                     ; t = 9
                out (0FFh),a
                add hl,de
                ld a,0                          ; 21 T
                ld a,0
                ld a,0
                jp (hl)                         ; t = 63
pseudo_next:    djnz pseudo_line                ; t = 203
                jr hires_done

; In the refresh after each NOP the RAM sees I:R, and the ULA takes its answer for the pattern.
wrx_driver:     ld hl,bitmap                    ; t = 98
                ld de,32
                ld b,8
wrx_delay:      djnz wrx_delay
                ld b,192                        ; t = 17
                ld a,0
wrx_line:       ld a,h                          ; t = 31
                ld i,a
                ld a,l
                jp wrx_pixels + ECHO
wrx_next:       add hl,de                       ; t = 205
                ld a,i                          ; 9 T
                djnz wrx_line
hires_done:     ex (sp),hl                      ; 38 T, to get past HSYNC
                ex (sp),hl
                jr picture_done

; Opcodes with bit 6 set are executed even with A15 high.
wrx_template:   ld r,a                          ; t = 58
                ds 32,0
                jp wrx_next
wrx_template_end:
