project('print', 'c')

# Takes an installed libplaten, or else builds the one in subprojects/platen.
executable('print', 'print.c', dependencies: dependency('platen'))
