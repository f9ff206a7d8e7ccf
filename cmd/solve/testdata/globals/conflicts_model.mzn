% Several global constraints and half reifications together, with so few solutions that a search has hundreds of conflicts.
include "globals.mzn";
int: seed = 1;
function int: draw(int: i, int: n) = (((seed * 7919 + i * 104729) mod 10007) * ((seed + i * 31) mod 101 + 3)) mod 10007 mod n;
array[1..8] of var 0..7: x;
constraint sum(i in 1..8)((5 + draw(i, 50)) * x[i]) = sum(i in 1..8)((5 + draw(i, 50)) * (3 + draw(10 + i, 2)));
constraint all_different([x[i] | i in 1..5]);
constraint cumulative(x, [1 + draw(20 + i, 3) | i in 1..8], [1 + draw(30 + i, 2) | i in 1..8], 4);
constraint lex_less([x[1], x[6], x[3]], [x[7], x[2], x[8]]);
constraint count(x, 1 + draw(40, 6)) <= 1;
constraint forall(k in 1..4)(
    x[1 + draw(50 + k, 8)] + 2 * x[1 + draw(60 + k, 8)] <= x[1 + draw(70 + k, 8)] + 4
    \/ x[k] + x[k + 1] - x[k + 4] = draw(80 + k, 7)
    \/ x[k + 2] in {0, 2, 5});
solve satisfy;
