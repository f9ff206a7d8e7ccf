enum Colour = {red, green, blue};
array [1..3] of var Colour: paint;
constraint paint[1] != green /\ paint[1] != paint[2] /\ paint[2] != paint[3];
solve satisfy;
