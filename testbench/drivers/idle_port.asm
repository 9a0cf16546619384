; For a Spectrum's tape. It leaves at 9000 what port FE reads with the tape stopped.

        org 8000h
start:  di
        ld bc,0
pause:  dec bc
        ld a,b
        or c
        jr nz,pause
        out (0FEh),a
        in a,(0FEh)
        ld (9000h),a
        jr $

        end start
