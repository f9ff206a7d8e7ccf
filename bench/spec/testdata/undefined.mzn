/***
!Test
expected: !Result
  status: SATISFIED
***/
var 1..n: x;
