/***
!Test
expected: !Result
  solution: !Solution {objective: 2}
***/
var 1..3: x;
solve maximize x;
