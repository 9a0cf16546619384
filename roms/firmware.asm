; zx81sim's own firmware: an NMI-driven display with three screens, and no BASIC.
; Keys 1, 2 and 3 choose text, pseudo hi-res and WRX. Other keys are echoed on the text screen.

ROW_BYTES       equ 33          ; 32 characters and a HALT
PSEUDO_STRIDE   equ 34          ; 32 characters and JP (IY)
ECHO            equ 8000h       ; A15 high: the ULA takes what is fetched here for characters

; RAM. The text screen works in 1K; the other two need 16K.
driver          equ 4000h       ; the routine that draws the picture
margin          equ 4002h       ; blank lines above it
has_16k         equ 4003h
last_key        equ 4004h
cursor          equ 4005h
key_rows        equ 4008h       ; 8 bytes, as read from the port
text_file       equ 4040h       ; 24 rows
stack_top       equ 4400h
pseudo_file     equ 4400h       ; 192 lines
wrx_pixels      equ 5E00h       ; run from its echo at DE00, which no added RAM displaces
bitmap          equ 6000h       ; 192 lines of 32 bytes

                org 0000h
reset:          out (0FDh),a    ; the NMI generator may have woken up on
                ld sp,stack_top
                im 1
                jp start

                include "display.asm"

start:          call measure_ram
                call draw_text_screen
                ld a,(has_16k)
                or a
                call nz,draw_pictures
                ld hl,text_driver
                ld (driver),hl
                xor a
                ld (cursor),a
                ld (last_key),a
                call start_display

; Runs in the blank lines, between NMIs.
main_loop:      call read_key
                ld hl,last_key
                cp (hl)
                ld (hl),a
                call nz,act_on_key
                jr main_loop

; 1K and 2K repeat at 6000.
measure_ram:    ld hl,has_16k
                ld (hl),1
                xor a
                ld (has_16k + 2000h),a
                ret

; A = the ASCII code of a pressed key, or 0. SHIFT is ignored.
read_key:       ld hl,key_rows
                ld de,key_legends
next_key_row:   ld c,(hl)
                ld b,5
next_key:       ld a,(de)
                rr c
                jr c,key_is_up
                or a
                ret nz
key_is_up:      inc de
                djnz next_key
                inc hl
                ld a,l
                cp low (key_rows + 8)
                jr nz,next_key_row
                xor a
                ret

key_legends:    db 0,"ZXCV", "ASDFG", "QWERT", "12345", "09876", "POIUY", "/LKJH", " .MNB"

act_on_key:     or a
                ret z
                ld hl,text_driver
                cp '1'
                jr z,choose_driver
                ld hl,pseudo_driver
                cp '2'
                jr z,choose_hires
                ld hl,wrx_driver
                cp '3'
                jp nz,echo_key
choose_hires:   ld a,(has_16k)
                or a
                ret z
choose_driver:  ld (driver),hl  ; one instruction, so an NMI cannot find half of it
                ret

                include "text.asm"
                include "pictures.asm"
                include "font.asm"
