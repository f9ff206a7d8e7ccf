predicate demonscope_global_cardinality_low_up_closed(
    array [int] of var int: x, array [int] of int: cover,
    array [int] of int: lbound, array [int] of int: ubound);

% A value that is listed twice must meet both pairs of bounds. The sums are the standard library's rule.
predicate fzn_global_cardinality_low_up_closed(
    array [int] of var int: xs, array [int] of int: cover,
    array [int] of int: lower_bound, array [int] of int: upper_bound) =
  let {
    array [int] of int: values = [v | v in array2set(cover)];
  } in
  if length(values) = length(cover) then
    demonscope_global_cardinality_low_up_closed(xs, cover, lower_bound, upper_bound)
  else
    demonscope_global_cardinality_low_up_closed(xs, values,
      [max(i in index_set(cover) where cover[i] = v)(lower_bound[i]) | v in values],
      [min(i in index_set(cover) where cover[i] = v)(upper_bound[i]) | v in values]) /\
    length(xs) in sum(lower_bound)..sum(upper_bound)
  endif;
