predicate demonscope_global_cardinality_closed(
    array [int] of var int: x, array [int] of int: cover,
    array [int] of var int: counts);

% A value that is listed twice has equal counts. The standard library adds up both.
predicate fzn_global_cardinality_closed(
    array [int] of var int: xs, array [int] of int: cover,
    array [int] of var int: count) =
  let {
    array [int] of int: values = [v | v in array2set(cover)];
  } in
  if length(values) = length(cover) then
    demonscope_global_cardinality_closed(xs, cover, count)
  else
    let {
      array [int] of int: first = [min(i in index_set(cover) where cover[i] = v)(i) | v in values];
    } in
    demonscope_global_cardinality_closed(xs, values, [count[i] | i in first]) /\
    forall(i in first, j in index_set(cover) where j > i /\ cover[j] = cover[i])(count[j] = count[i]) /\
    sum(count) <= length(xs)
  endif;
