; A Spectrum picture that shows when each write lands. With MULTICOLOUR 0 the border changes every
; 46 clocks, and with 1 attributes change under the beam.

        org 8000h
        di
        jr start
done:   jr frame

start:  ld sp,VECTORS
        call setup
        ld hl,4000h
fill:   ld a,l
        xor h
        and 7Fh
        ld (hl),a
        inc hl
        ld a,h
        cp 5Bh
        jr nz,fill
        call align

frame:  call wait
        if MULTICOLOUR
        ld hl,14000
        call delay
        ld hl,5800h
        ld c,24
row:    ld b,31
cell:   ld a,b
        add a,c
        and 7Fh
        ld (hl),a
        ld a,b
        and 7
        xor l
        ld l,a
        djnz cell
        ld a,l
        and 0E0h
        add a,32+12
        ld l,a
        adc a,h
        sub l
        ld h,a
        dec c
        jr nz,row
        else
        ld bc,1300
stripe: ld a,c
        and 7
        out (0FEh),a
        dec bc
        ld a,b
        or c
        jp nz,stripe
        endif
        ld hl,rounds
        dec (hl)
        jr nz,frame
        jr done

rounds: db 20

        include "stopwatch.inc"
