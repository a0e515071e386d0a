\ Open warehouses to supply four towns.
Minimize
 cost: 90 north + 60 east + 75 south
  + 2 n1 + 4 n2 + 7 n3 + 6 n4
  + 5 e1 + 2 e2 + 3 e3 + 8 e4
  + 8 s1 + 6 s2 + 2 s3 + 3 s4
Subject To
 town1: n1 + e1 + s1 >= 12
 town2: n2 + e2 + s2 >= 9
 town3: n3 + e3 + s3 >= 14
 town4: n4 + e4 + s4 >= 10
 room_n: n1 + n2 + n3 + n4 - 35 north <= 0
 room_e: e1 + e2 + e3 + e4 - 20 east <= 0
 room_s: s1 + s2 + s3 + s4 - 30 south <= 0
Binary
 north east south
End
