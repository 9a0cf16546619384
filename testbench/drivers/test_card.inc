; A bitmap of WIDTH bytes by HEIGHT lines: a grid, and a solid diamond.

bitmap:
                rept HEIGHT, card_y
card_rule       defl (card_y mod 24 = 0) or (card_y = HEIGHT - 1)
card_reach      defl ((card_y < HEIGHT / 2) ? card_y : HEIGHT - 1 - card_y) * WIDTH / HEIGHT
                rept WIDTH, card_x
card_solid      defl (card_x + card_reach >= WIDTH / 2) and (card_x < WIDTH / 2 + card_reach)
card_uprights   defl ((card_x mod 4 = 0) and 80h) or ((card_x = WIDTH - 1) and 1)
                db ((card_rule or card_uprights) xor card_solid) and 0FFh
                endm
                endm
