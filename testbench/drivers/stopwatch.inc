; Exact timing from the frame interrupt alone, for a Spectrum or a Jupiter ACE.
; Clock 0 is the first that could start an acknowledge. FRAME_OVER_HALF is the clocks in a
; frame, less HALF.

VECTORS equ 9000h
HANDLER equ 9191h
DELAY_T equ 133                 ; what `call delay` takes beyond HL
RETURN_T equ 39                 ; from an acknowledge until wait or sled has returned
ALIGNED_T equ 70                ; the clock at which align has returned
HALF    equ 32768               ; a frame is too long for HL

setup:  ld hl,VECTORS
        ld de,VECTORS+1
        ld bc,256
        ld (hl),high HANDLER
        ldir
        ld hl,0C9D1h            ; pop de, ret
        ld (HANDLER),hl
        ld a,high VECTORS
        ld i,a
        im 2
        ret

; Each low bit of HL lengthens one branch by its worth. It leaves the carry clear.
delay:  ld a,l
        rrca
        jr nc,bit1
        inc de
bit1:   rrca
        jr nc,bit2
        ld b,0
bit2:   rrca
        jr nc,bit3
        ret nc
        nop
bit3:   rrca
        jr nc,bit4
        inc de
        ld b,0
bit4:   rrca
        jr nc,rest
        ld b,0
        ld b,0
        ld b,0
rest:   ld de,-32
step:   add hl,de
        ret nc
        nop
        jr step

wait:   ei
        halt

; DE tells how many NOPs ran before the interrupt.
sled:   ei
        ds 64,0
        jr $

; HALT leaves the acknowledge up to 3 clocks late. Each round comes one clock sooner, until one
; just misses the interrupt. The next NOP then ends 3 clocks late, which is known.
align:  call wait
        ld hl,4000
        call delay
        call wait
        ld a,e
        cp 0
        jr sooner
sooner: ld hl,HALF
        call delay
        ld hl,FRAME_OVER_HALF-1-RETURN_T-23-2*(10+DELAY_T)-17-8
        call delay
        call sled
        ld a,e
        cp low (sled+2)
        jr z,sooner
        ret
