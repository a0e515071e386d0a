\ Build plants for a windy and a calm day.
\ Each day is a subproblem of its own.
Minimize
 cost: 210 coal + 70 gas + 95 wind
  + 2 coal1 + 6 gas1 + 40 unmet1
  + 2 coal2 + 6 gas2 + 40 unmet2
Subject To
 windy: coal1 + gas1 + wind1 + unmet1 >= 170
 calm: coal2 + gas2 + wind2 + unmet2 >= 135
 c1: coal1 - 50 coal <= 0
 c2: coal2 - 50 coal <= 0
 g1: gas1 - 30 gas <= 0
 g2: gas2 - 30 gas <= 0
 w1: wind1 - 40 wind <= 0
 w2: wind2 - 6 wind <= 0
Bounds
 coal <= 5
 gas <= 8
 wind <= 8
General
 coal gas wind
End
