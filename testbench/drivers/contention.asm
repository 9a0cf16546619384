; Measures how long a bus cycle is held up when it starts at a given clock.
;
; A trial at TRIALS is four words: that clock, the probe's number, an address, and what to write
; to a 128's paging port. A clock of 0 ends them. RESULTS starts with the count of 16-clock loops
; in a frame. Then each trial has two bytes: the clocks lost, and what the probe left in A.

TRIALS  equ 0A000h
RESULTS equ 0B000h
MARGIN  equ 200                 ; the most that a probe can lose
PROBE_T equ ALIGNED_T+16+DELAY_T+16+20+17+8
COUNT_T equ RETURN_T+10+DELAY_T+4000+17+10+4

        org 8000h
        di
        jr start
done:   jr done

start:  ld sp,VECTORS
        call setup
        call wait
        ld hl,4000
        call delay
        call wait
        ld hl,4000
        call delay
        call count
        ld (RESULTS),hl
        ld ix,TRIALS
        ld iy,RESULTS+2

trial:  ld l,(ix+0)
        ld h,(ix+1)
        ld a,h
        or l
        jr z,done
        ld de,-PROBE_T
        add hl,de
        ld (lead),hl
        ex de,hl
        ld hl,FRAME_OVER_HALF-MARGIN-PROBE_T-8-10-19-16-DELAY_T-10-DELAY_T-17-4+HALF-8000
        or a
        sbc hl,de
        ld (tail),hl
        ld a,(ix+2)
        add a,a
        add a,a
        add a,a
        ld l,a
        ld h,0
        ld de,probes
        add hl,de
        ld (probe+1),hl
        ld l,(ix+4)
        ld h,(ix+5)
        ld (target),hl
        ld a,(ix+6)
        ld bc,7FFDh
        out (c),a

; The NOPs count in fours. Four counts, each a clock later, add up to the exact figure.
        ld (iy+0),low (MARGIN+4*(sled+1))
        call once
        call once
        call once
        call once
        ld de,8
        add ix,de
        inc iy
        inc iy
        jr trial

once:   call align
        ld hl,(lead)
        call delay
        ld hl,(target)
        ld bc,(target)
probe:  call 0
        ld (iy+1),a
        ld hl,(tail)
        call delay
        ld hl,8000
        call delay
        call sled
        ld a,(iy+0)
        sub e
        ld (iy+0),a
        ld hl,(tail)
        inc hl
        ld (tail),hl
        ret

count:  ld hl,COUNT_T/16
        ei
loop:   inc hl
        jp loop

; Each has 8 clocks before the cycle that it is about, and 8 from there.
probes: nop                     ; 0: a read
        ld a,(hl)
        ret c
        ret
        org probes+8
        cpi                     ; 1: a read and five internal cycles
        ret
        org probes+16
        in a,(c)                ; 2: a port
        nop
        ret
        org probes+24
        ei                      ; 3: A is 0 if /INT is still low
        xor a
        di
        inc a
        ret

lead:   dw 0
tail:   dw 0
target: dw 0

        include "stopwatch.inc"
