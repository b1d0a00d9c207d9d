/**
 * The subroutines that every compiled 704 program carries, in SAP. They are entered by TSX with tag 4.
 *
 * The reader and printer move a card's image a row at a time, so decimal conversion is done here. With the image
 * addressed by its end, index 2r + 6 reaches the left half of digit row r, and one less the right half.
 */
import { STOP_CODES } from "../autocode/syntax.ts";
import { PRINTER, READER } from "./units.ts";

/** A number takes twelve columns, right-justified, with a minus sign if it needs one. */
export const FIELD_COLUMNS = 12;
export const FIELDS_PER_CARD = 6;

export const LIBRARY = `
; Library: the next number from the cards, to the AC
.READ       CAL .COLUMN
            TNZ .READ3                 ; columns are left in this half
            CAL .LEFTMOST
            SLW .COLUMN
            CLA .HALF                  ; 24 for the left half, 23 for the right
            LBT
            TRA .READ2
            RDS ${READER}
            LXA .24,1
.READ1      CPY .CARD+24,1
            TRA *+2
            HPR ${STOP_CODES.outOfCards}                      ; end of file: no cards are left
            TIX .READ1,1,1
            CLA .25
.READ2      SUB .1
            STO .HALF
.READ3      PXD 0,0
            STO .NUMBER
            STO .MINUS
            LXA .12,2
.READ4      LDQ .NUMBER                ; for each of twelve columns
            MPY .10
            TNZ .OVER
            STQ .NUMBER
            LXA .HALF,1
            CAL .CARD+44,1             ; row 11
            ANA .COLUMN
            ORS .MINUS
.READ5      CAL .CARD+24,1             ; look for a hole in rows 9 to 1
            ANA .COLUMN
            TNZ .READ6
            TXI *+1,1,-2
            TXH .READ5,1,6
.READ6      PXD 0,1                    ; the digit is (index - 5) / 2
            ARS 18
            SUB .5
            ARS 1
            ADD .NUMBER
            TOV .OVER
            STO .NUMBER
            CAL .COLUMN
            ARS 1
            SLW .COLUMN
            TIX .READ4,2,1
            CAL .MINUS
            TZE *+3
            CLS .NUMBER
            TRA 1,4
            CLA .NUMBER
            TRA 1,4
; Library: print the three numbers at .FIELDS
.PRINT      LXA .24,1
            PXD 0,0
.PRINT1     STO .LINE+24,1
            TIX .PRINT1,1,1
            LXA .3,2
.PRINT2     CAL .UNITS+3,2             ; for each number
            SLW .HOLE
            LDQ .FIELDS+3,2
.PRINT3     PXD 0,0                    ; for each digit, from the right
            DVH .10
            ALS 1
            PAX 0,1
            CAL .HOLE
            ORS .LINE+18,1
            ALS 1
            SLW .HOLE
            STQ .NUMBER
            CLA .NUMBER
            TNZ .PRINT3
            CLA .FIELDS+3,2
            TZE .PRINT4
            TPL .PRINT4
            CAL .HOLE
            ORS .LINE+20               ; row 11: minus
.PRINT4     TIX .PRINT2,2,1
            WRS ${PRINTER}
            LXA .24,1
.PRINT5     CPY .LINE+24,1
            TIX .PRINT5,1,1
            TOV 1,4                    ; column 1 is the P bit
            TRA 1,4
; Library: add .HIGH and .LOW to the AC and MQ at double length
.WIDE       ADD .HIGH
            TOV .OVER
            STO .HIGH
            STQ .PART
            CLA .PART
            ADD .LOW
            STO .LOW
            ARS 35                     ; the carry, with its sign
            TOV *+1
            ADD .HIGH
            TOV .OVER
            LDQ .LOW
            TZE .WIDE1
            STO .HIGH                  ; lend one from the high word, so that the signs agree
            CLM
            ORA .1
            STO .PART
            ALS 35
            ADD .LOW
            LRS 35
            SUB .PART
            ADD .HIGH
.WIDE1      LLS 0
            TOV 1,4
            TRA 1,4
; Library: take .SIZE free words from the top of core down, and leave in the AC the highest
.TAKE       CLA .SIZE
            TZE *+2
            TMI .FULL
            CLA .FREE
            SUB .SIZE
            STO .FREE
            SUB .LIMIT
            TZE *+2
            TMI .FULL
            CLA .FREE
            ADD .SIZE
            TRA 1,4
; Library: find the top of core, and begin
.BEGIN      LXA .ONES,1
            PXD 0,1
            ARS 18
            STO .FREE
            TRA .MAIN
.OVER       HPR ${STOP_CODES.wordOverflow}                      ; a result does not fit in a word
.FULL       HPR ${STOP_CODES.storageFull}                      ; the arrays do not fit in core
.1          DEC 1
.3          DEC 3
.5          DEC 5
.10         DEC 10
.12         DEC ${FIELD_COLUMNS}
.24         DEC 24
.25         DEC 25
.ONES       OCT 77777
.LEFTMOST   OCT 400000000000
.UNITS      OCT 100000000              ; columns 12, 24 and 36
            OCT 10000
            OCT 1
.COLUMN     OCT 0
.HALF       DEC 23
.LIMIT      PZE .FREE                  ; the last word of the program
.CARD       BSS 24
.LINE       BSS 24
.FIELDS     BSS 3
.NUMBER     BSS 1
.MINUS      BSS 1
.HOLE       BSS 1
.HIGH       BSS 1
.LOW        BSS 1
.PART       BSS 1
.SIZE       BSS 1
.FREE       BSS 1
            END .BEGIN`;
