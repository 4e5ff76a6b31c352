"""One tiny file in each format."""

import tspkit as tk

LOPEZ_IBANEZ = "# três\n3\n0 4 5.5\n4 0 3\n6 3 0\n0 100\n2 30\n10 40  # last\n"
ROBERTI_WEN = """1
1
12
1.5

0\t0\t0\t0\t90\t0\t0.00
1\t3\t-4\t5\t50\t0\t0.00
2\t3\t0\t0\t90\t1\t0.25

99999\t5\t3
5\t99999\t4
3\t4\t99999
"""
JSON = '{"type": "TSPTW", "dist": [[0, 2], [2, 0]],\n"windows": [[0, null], [1, 5]], "name": "São"}'
TSPLIB = """NAME : kite #2
COMMENT : três cidades
TYPE : TSP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
3 -1.5 2e0
2 3 4
EOF
"""
LKH = """NAME: errand
TYPE: TSPTW
DIMENSION: 2
SERVICE_TIME: 3
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
0 4 5
0
TIME_WINDOW_SECTION
1 0 50
2 10 20
DEPOT_SECTION
1
-1
EOF
"""
CVRPLIB = """NAME : P-n3-k2
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 0 -2.4
DEMAND_SECTION
1 0
3 7
2 4
DEPOT_SECTION
1
-1
EOF
"""
CORDEAU = """3 2 200 4 25
0 0.0 0.0 0 0 0 900
1 1.5 -2.0 2 1 0 900
2 3.0 4.0 5 3 20 35
3 -1.0 0.5 2 -1 60 75
4 6.0 8.0 5 -3 0 900
5 0.0 0.0 0 0 0 300
"""


DUMITRESCU = """5
1 0 0
2 3 4 1 5
3 6 8 0 4
4 -1 1 1 3
5 0 2 0 2
-999
"""


DUMAS = """!! tiny

CUST NO.  XCOORD.  YCOORD.  DEMAND  READY TIME  DUE DATE  SERVICE TIME
  1  0.00  0.00  0.00   0.00  99.00  0.00
  2  1.90  0.00  0.00   5.00  20.00  2.00
  3  3.80  0.00  0.00  10.00  30.00  0.00
999  0.00  0.00  0.00   0.00   0.00  0.00
"""


def read_text(folder, text, encoding="utf-8", **fields):
    file = folder / "problem.txt"
    file.write_bytes(text.encode(encoding))
    return tk.read(file, **fields)
