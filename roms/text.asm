; The text screen.

ECHO_ROW        equ 22

; The ZX81's characters from code 11 on. # stands for the pound sign.
character_set:  db 22h, "#$:?()><=+-*/;,.0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
LAST_CHARACTER  equ $ - 1

; Turns the ASCII in A into a character code. What the ZX81 lacks becomes a space.
to_code:        push hl
                push bc
                ld hl,LAST_CHARACTER
                ld bc,64 - 11
                cpdr
                ld a,0
                jr nz,to_code_done
                ld a,c
                add a,11
to_code_done:   pop bc
                pop hl
                ret

; Copies the text at HL, ended by 0, to DE. C = 80h for inverse.
print:          ld a,(hl)
                inc hl
                or a
                ret z
                call to_code
                or c
                ld (de),a
                inc de
                jr print

; A message is where it goes, 80h for inverse, and its text.
message         macro row, column, inverse, text
                dw text_file + row * ROW_BYTES + column
                db inverse, text, 0
                endm

print_message:  ld e,(hl)
                inc hl
                ld d,(hl)
                inc hl
                ld c,(hl)
                inc hl
                jr print

messages:       message 0, 0, 80h, "        ZX81SIM FIRMWARE        "
                message 2, 0, 0, "A ZX81 WITHOUT ITS BASIC ROM."
                message 4, 0, 0, "PRESS  1  TEXT"
                message 5, 7, 0, "2  PSEUDO HI-RES"
                message 6, 7, 0, "3  WRX HI-RES"
                message 10, 0, 0, "CHARACTERS:"
                message 20, 0, 0, "OTHER KEYS:"
MESSAGE_COUNT   equ 7
small_ram:      message 8, 0, 0, "2 AND 3 NEED 16K OF RAM."

draw_text_screen:
                ld hl,text_file
                ld c,24
clear_row:      ld b,32
clear_cell:     ld (hl),0
                inc hl
                djnz clear_cell
                ld (hl),76h                     ; HALT
                inc hl
                dec c
                jr nz,clear_row

                ld hl,messages
                ld b,MESSAGE_COUNT
next_message:   call print_message
                djnz next_message
                ld a,(has_16k)
                or a
                call z,print_message

                ld hl,text_file + 12 * ROW_BYTES
                xor a
                call show_codes
                ld hl,text_file + 15 * ROW_BYTES
                ld a,80h

; Puts 64 codes, from A on, in the two rows at HL.
show_codes:     call show_32_codes
show_32_codes:  ld b,32
show_code:      ld (hl),a
                inc hl
                inc a
                djnz show_code
                inc hl
                ret

echo_key:       call to_code
                ld c,a
                ld hl,cursor
                ld a,(hl)
                inc (hl)
                and 31
                ld e,a
                ld d,0
                ld hl,text_file + ECHO_ROW * ROW_BYTES
                add hl,de
                ld (hl),c
                ret
