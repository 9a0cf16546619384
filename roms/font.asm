; The font: 64 characters of 8 rows, in the ZX81's order and at its usual address.

; Four rows of a block graphic.
quarters        macro left, right
                ds 4, left * 0F0h + right * 0Fh
                endm
shade           macro
                db 0AAh, 55h, 0AAh, 55h
                endm

                org 1E00h
font:
blocks          defl 0                          ; codes 0 to 7: one bit for each of three quarters
                rept 8
                  quarters (blocks and 1), ((blocks shr 1) and 1)
                  quarters (blocks shr 2), 0
blocks            defl blocks + 1
                endm

                shade                           ; grey
                shade
                quarters 0, 0                   ; grey below
                shade
                shade                           ; grey above
                quarters 0, 0

                db 6Ch, 6Ch, 24h, 00h, 00h, 00h, 00h, 00h       ; "
                db 1Ch, 32h, 30h, 7Ch, 30h, 30h, 7Eh, 00h       ; pound
                db 08h, 3Eh, 68h, 3Eh, 0Bh, 3Eh, 08h, 00h       ; $
                db 00h, 18h, 18h, 00h, 18h, 18h, 00h, 00h       ; :
                db 3Ch, 46h, 06h, 1Ch, 18h, 00h, 18h, 00h       ; ?
                db 06h, 0Ch, 18h, 18h, 18h, 0Ch, 06h, 00h       ; (
                db 30h, 18h, 0Ch, 0Ch, 0Ch, 18h, 30h, 00h       ; )
                db 30h, 18h, 0Ch, 06h, 0Ch, 18h, 30h, 00h       ; >
                db 06h, 0Ch, 18h, 30h, 18h, 0Ch, 06h, 00h       ; <
                db 00h, 00h, 7Eh, 00h, 7Eh, 00h, 00h, 00h       ; =
                db 00h, 18h, 18h, 7Eh, 18h, 18h, 00h, 00h       ; +
                db 00h, 00h, 00h, 7Eh, 00h, 00h, 00h, 00h       ; -
                db 00h, 2Ah, 1Ch, 7Fh, 1Ch, 2Ah, 00h, 00h       ; *
                db 03h, 06h, 0Ch, 18h, 30h, 60h, 00h, 00h       ; /
                db 00h, 18h, 18h, 00h, 18h, 18h, 30h, 00h       ; ;
                db 00h, 00h, 00h, 00h, 18h, 18h, 30h, 00h       ; ,
                db 00h, 00h, 00h, 00h, 00h, 18h, 18h, 00h       ; .
                db 3Ch, 62h, 66h, 6Ah, 72h, 62h, 3Ch, 00h       ; 0
                db 18h, 78h, 18h, 18h, 18h, 18h, 7Eh, 00h       ; 1
                db 7Ch, 02h, 02h, 3Ch, 60h, 60h, 7Eh, 00h       ; 2
                db 7Ch, 02h, 02h, 3Ch, 02h, 02h, 7Ch, 00h       ; 3
                db 60h, 64h, 64h, 64h, 7Eh, 04h, 04h, 00h       ; 4
                db 7Eh, 60h, 7Ch, 02h, 02h, 02h, 7Ch, 00h       ; 5
                db 3Ch, 60h, 60h, 7Ch, 62h, 62h, 3Ch, 00h       ; 6
                db 7Eh, 02h, 04h, 0Ch, 18h, 18h, 18h, 00h       ; 7
                db 3Ch, 62h, 62h, 3Ch, 62h, 62h, 3Ch, 00h       ; 8
                db 3Ch, 62h, 62h, 3Eh, 02h, 02h, 3Ch, 00h       ; 9
                db 3Ch, 62h, 62h, 62h, 7Eh, 62h, 62h, 00h       ; A
                db 78h, 64h, 64h, 7Ch, 62h, 62h, 7Ch, 00h       ; B
                db 3Eh, 60h, 60h, 60h, 60h, 60h, 3Eh, 00h       ; C
                db 7Ch, 62h, 62h, 62h, 62h, 62h, 7Ch, 00h       ; D
                db 7Eh, 60h, 60h, 78h, 60h, 60h, 7Eh, 00h       ; E
                db 7Eh, 60h, 60h, 60h, 78h, 60h, 60h, 00h       ; F
                db 3Eh, 60h, 60h, 6Eh, 62h, 62h, 3Eh, 00h       ; G
                db 62h, 62h, 62h, 7Eh, 62h, 62h, 62h, 00h       ; H
                db 3Ch, 18h, 18h, 18h, 18h, 18h, 3Ch, 00h       ; I
                db 1Eh, 06h, 06h, 06h, 06h, 46h, 3Ch, 00h       ; J
                db 62h, 64h, 68h, 78h, 64h, 62h, 62h, 00h       ; K
                db 60h, 60h, 60h, 60h, 60h, 60h, 7Eh, 00h       ; L
                db 61h, 73h, 6Dh, 6Dh, 61h, 61h, 61h, 00h       ; M
                db 62h, 72h, 7Ah, 6Eh, 66h, 62h, 62h, 00h       ; N
                db 3Ch, 62h, 62h, 62h, 62h, 62h, 3Ch, 00h       ; O
                db 7Ch, 62h, 62h, 62h, 7Ch, 60h, 60h, 00h       ; P
                db 3Ch, 62h, 62h, 62h, 6Ah, 64h, 3Ah, 00h       ; Q
                db 7Ch, 62h, 62h, 62h, 7Ch, 64h, 62h, 00h       ; R
                db 3Eh, 60h, 60h, 3Ch, 02h, 02h, 7Ch, 00h       ; S
                db 7Eh, 18h, 18h, 18h, 18h, 18h, 18h, 00h       ; T
                db 62h, 62h, 62h, 62h, 62h, 62h, 3Ch, 00h       ; U
                db 62h, 62h, 62h, 62h, 34h, 34h, 18h, 00h       ; V
                db 61h, 61h, 61h, 6Dh, 6Dh, 73h, 61h, 00h       ; W
                db 62h, 62h, 34h, 18h, 2Ch, 46h, 46h, 00h       ; X
                db 62h, 62h, 62h, 3Ch, 18h, 18h, 18h, 00h       ; Y
                db 7Eh, 02h, 0Ch, 18h, 30h, 60h, 7Eh, 00h       ; Z
