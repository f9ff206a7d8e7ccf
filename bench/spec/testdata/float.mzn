/***
!Test
expected: !Result
  status: SATISFIED
***/
var 0.0..1.0: x;
