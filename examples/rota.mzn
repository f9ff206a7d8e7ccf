% Four nurses share a week's early and late shifts. Overtime costs money, and so does a refused request.
include "global_cardinality.mzn";

enum Nurse = {Ann, Bob, Cy, Di};
enum Day = {Mon, Tue, Wed, Thu, Fri};
enum Shift = {Off, Early, Late};
set of Nurse: senior = {Ann, Bob};
array [Nurse] of Day: request = [Fri, Mon, Wed, Wed]; % Each would like one day off.
array [Nurse] of int: contract = [3, 3, 2, 2];

array [Nurse, Day] of var Shift: rota;
array [Nurse] of var int: shifts = [sum (d in Day) (rota[n, d] != Off) | n in Nurse];

constraint :: "one on each shift" forall (d in Day) (
  global_cardinality([rota[n, d] | n in Nurse], [Early, Late], [1, 1])
);
constraint :: "a senior closes" forall (d in Day) (exists (n in senior) (rota[n, d] = Late));
constraint :: "rest after a late shift" forall (n in Nurse, d in Day where d < Fri) (
  rota[n, d] = Late -> rota[n, enum_next(Day, d)] != Early
);
constraint :: "at most 4 shifts" forall (n in Nurse) (shifts[n] <= 4);

var int: overtime = sum (n in Nurse) (max(0, shifts[n] - contract[n]));
var int: refused = sum (n in Nurse) (rota[n, request[n]] != Off);
var int: cost = 30 * overtime + 10 * refused;
solve :: int_search(rota, input_order, indomain_min) minimize cost;

output [format_justify_string(-3, show(n)) ++ concat([format_justify_string(6, show(rota[n, d])) | d in Day]) ++ "\n" | n in Nurse] ++ ["cost \(cost)\n"];
