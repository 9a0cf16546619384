; The two hi-res screens: rings, with a caption. They are drawn once, before the display starts.

CAPTION_LINE    equ 92
CAPTION_COLUMN  equ 8
CAPTION         equ bitmap + CAPTION_LINE * 32 + CAPTION_COLUMN

pseudo_caption: db "  PSEUDO HIRES  "
wrx_caption:    db "  WRX  256X192  "

draw_pictures:  ld hl,wrx_template
                ld de,wrx_pixels
                ld bc,wrx_template_end - wrx_template
                ldir
                call draw_rings
                ld hl,pseudo_caption
                call draw_caption
                call make_pseudo_file
                ld hl,wrx_caption

; Writes the 16 characters at HL across the middle, with 2 white lines above and below.
draw_caption:   ld iy,CAPTION
                ld c,16
caption_glyph:  ld a,(hl)
                inc hl
                push hl
                call to_code
                ld l,a
                ld h,0
                add hl,hl
                add hl,hl
                add hl,hl
                ld de,font
                add hl,de
                ld (iy - 64),0
                ld (iy - 32),0
                push iy
                ld de,32
                ld b,8
caption_row:    ld a,(hl)
                ld (iy + 0),a
                inc hl
                add iy,de
                djnz caption_row
                ld (iy + 0),0
                ld (iy + 32),0
                pop iy
                inc iy
                pop hl
                dec c
                jr nz,caption_glyph
                ret

; A pixel is bit 7 of squares[x] + squares[y + 32].
draw_rings:     ld de,bitmap
                ld h,high squares
                ld b,32
ring_line:      ld l,b
                ld c,(hl)
                push bc
                ld l,0
ring_byte:      rept 8
                  ld a,(hl)
                  add a,c
                  rla
                  rl b
                  inc l
                endm
                ld a,b
                ld (de),a
                inc de
                jr nz,ring_byte
                pop bc
                inc b
                ld a,b
                cp 128
                jr nz,ring_line

                ld hl,bitmap + 95 * 32          ; the lower half is the upper, mirrored
mirror_line:    ld bc,32
                ldir
                ld bc,-64
                add hl,bc
                ld a,h
                cp high bitmap
                jr nc,mirror_line
                ret

; Pseudo hi-res has only 128 of the 256 patterns. With ours, a byte's last pixel repeats the one
; before it.
make_pseudo_file:
                ld hl,bitmap
                ld de,pseudo_file
                ld c,192
pseudo_row:     ld b,32
pseudo_cell:    ld a,(hl)
                sra a
                jp p,pseudo_store
                xor 7Fh                         ; black on the left: the inverse of a pattern
pseudo_store:   ld (de),a
                inc hl
                inc de
                djnz pseudo_cell
                ex de,hl
                ld (hl),0FDh                    ; JP (IY)
                inc hl
                ld (hl),0E9h
                inc hl
                ex de,hl
                dec c
                jr nz,pseudo_row
                ret

; The squared distance from the middle, over 8.
                org 1B00h
squares:
position        defl 0
                rept 256
                  if position < 128
distance            defl 255 - 2 * position
                  else
distance            defl 2 * position - 255
                  endif
                  db low (distance * distance / 32)
position          defl position + 1
                endm

; Row 0 of each character is its code, between a white pixel and a repeat of its last bit. The other
; rows are stripes, which show if the row counter is not being cleared.
pseudo_patterns:
code            defl 0
                rept 64
                  db code * 2 + (code and 1)
                  ds 7,55h
code              defl code + 1
                endm
