/** A first job to print and to edit. */
export const SAMPLE = `# Platen listing 1
ESC @

ESC a 1                    # centre
GS ! 0x11                  # double size
"Corner Bakery" LF
GS ! 0
"12 Mill Lane" LF LF

"2 x Croissant" " "*13 "4.80" LF
"1 x Rye loaf"  " "*14 "3.90" LF
"-"*30 LF
ESC E 1                    # emphasis
"Total" " "*21 "8.70" LF
ESC E 0 LF

GS ( k w[ 49 67 5 ]        # a QR code
GS ( k w[ 49 80 48 "ORDER 1042" ]
GS ( k w[ 49 81 48 ]
LF "Thank you!" LF

ESC d 4
GS V 66 0                  # partial cut
`;
