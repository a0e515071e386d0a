/** One model, with an accented name, as each reader takes it. */
export const DEPOT = {
  lp: `\\ A depot
Maximize
 profit: - 10 open + 3 café + 5
Subject To
 link: - 8 open + café <= 0
 store: 1 <= café - stock <= 2.5
Bounds
 -inf <= stock <= 4
Binaries
 open
End
`,
  mps: `* A depot
NAME          depot
OBJSENSE
    MAX
ROWS
 N  profit
 L  link
 G  store
COLUMNS
    M1        'MARKER'                 'INTORG'
    open      profit    -10            link      -8
    M2        'MARKER'                 'INTEND'
    café      profit    3              link      1
    café      store     1
    stock     store     -1
RHS
    rhs       profit    -5             store     1
RANGES
    rng       store     1.5
BOUNDS
 MI bnd       stock
 UP bnd       stock     4
ENDATA
`,
  json: `{
  "format": "benders-ts", "version": 1, "sense": "max", "offset": 5,
  "columns": [
    { "name": "open", "cost": -10, "upper": 1, "integer": true },
    { "name": "café", "cost": 3 },
    { "name": "stock", "lower": null, "upper": 4 }
  ],
  "rows": [
    { "name": "link", "upper": 0, "terms": { "open": -8, "café": 1 } },
    { "name": "store", "lower": 1, "upper": 2.5, "terms": { "café": 1, "stock": -1 } }
  ]
}
`,
};

export const DEPOT_LINES = [
  'max 5 -10 open 3 café',
  'link: -inf <= -8 open 1 café <= 0',
  'store: 1 <= 1 café -1 stock <= 2.5',
  '0 <= open <= 1 integer',
  '0 <= café <= inf',
  '-inf <= stock <= 4',
];

/** Order x now; once demand is known, sell y and return z. */
export const NEWSVENDOR = {
  core: `NAME news
ROWS
 N cost
 L budget
 E sold
 L demand
 G floor
COLUMNS
 x cost 2 budget 1
 x sold -1
 y cost -5 sold 1
 y demand 1 floor 1
 z cost -1 sold 1
RHS
 B budget 50 demand 10
 B floor 1
RANGES
 R floor 99
BOUNDS
 UP BND z 40
ENDATA
`,
  time: `TIME news
PERIODS
 x budget NOW
 y sold LATER
ENDATA
`,
  stoch: `STOCH news
INDEP DISCRETE
 B demand 10 LATER 0.25
 B demand 30 LATER 0.75
BLOCKS DISCRETE
 BL prices LATER 0.5
 y cost -4
 z cost -0.5
 BL prices LATER 0.5
 y cost -6
ENDATA
`,
};
