/***
--- !Test
expected: !Result
  solution: !Solution {x: 1}
--- !Test
expected: !Result
  solution: !Solution {x: 3}
--- !Test
expected: !Result
  status: UNSATISFIABLE
--- !Test
options: {all_solutions: true}
expected: !Result
  status: ALL_SOLUTIONS
  solution: !SolutionSet [!Solution {x: 3}, !Solution {x: 1}]
--- !Test
type: compile
expected: !FlatZinc choice.fzn
***/
var 1..3: x;
constraint x != 2;
solve :: int_search([x], input_order, indomain_min) satisfy;
