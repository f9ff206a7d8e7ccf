% A licence, or anything else that says nothing of the search.
array[1..40, 1..7] of var 1..4: plan;
array[1..14] of var 1..13: hole;
constraint :: "a hole each" forall(i, j in 1..14 where i < j)(hole[i] != hole[j]);
constraint :: "the rota comes round" forall(d in 1..7)(plan[40, d] = plan[1, d]);
solve :: int_search([plan[2, d] | d in 1..7] ++ hole, input_order, indomain_min) satisfy;
