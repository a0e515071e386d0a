\ Three integer columns and four continuous ones. The optimum is 88.
Maximize
 z: 15 x1 + 25 x2 + 30 x3 + 5 y1 + 8 y2 + 9 y3 + 8 y4
Subject To
 r1: 11 x1 + 12 x2 + 13 x3 + 14 y1 + 4 y2 + 6 y3 + 7 y4 <= 40
 r2: 20 x1 + 22 x2 + 25 x3 + 16 y1 + 6 y2 + 10 y3 + 8 y4 <= 74
General
 x1 x2 x3
End
