% Pictures in text, for output items.

function string: mzn_repeat(string: text, int: times) = concat([text | _ in 1..times]);
function int: mzn_widest(array[$X] of string: texts) = max([0] ++ [string_length(text) | text in texts]);

% A block for each true element. The column numbers are written downwards, to keep each column one character wide.
function string: show_array2d_bool(array[int, int] of var bool: x) =
  let {
    set of int: rows = index_set_1of2(x);
    set of int: columns = index_set_2of2(x);
    int: margin = mzn_widest([show(row) | row in rows]);
    int: height = mzn_widest([show(column) | column in columns]);
    array[int] of string: heading = [
      mzn_repeat(" ", margin + 1) ++ concat([string_split(show_int(height, column), "")[line] | column in columns]) ++ "\n"
      | line in 1..height
    ];
  } in concat(heading ++ [
    show_int(margin, row) ++ " " ++ concat([if fix(x[row, column]) then "█" else " " endif | column in columns]) ++ "\n"
    | row in rows
  ]);

function string: show_gantt(array[$$T] of var int: start, array[$$T] of var int: dur) =
  show_gantt(start, dur, [task: show(task) | task in index_set(start)]);

function string: show_gantt(array[$$T] of var int: start, array[$$T] of var int: dur, array[$$T] of string: name) =
  if length(start) = 0 then "" else let {
    int: width = 80;
    int: first = min(fix(start));
    int: last = max(task in index_set(start))(fix(start[task] + dur[task]));
    int: span = max(1, last - first);
    int: margin = mzn_widest(name);
    string: indent = mzn_repeat(" ", margin + 1);
    string: axis = indent ++ concat([show_int(-(width div 8), first + mark * span div 8) | mark in 0..7]) ++ show(last);
    string: rule = indent ++ mzn_repeat("•", width);
    array[int] of string: bars = [
      let {
        int: from = fix(start[task]);
        int: to = from + fix(dur[task]);
        int: left = (from - first) * width div span;
        int: right = ((to - first) * width + span - 1) div span;
      } in format_justify_string(margin, name[task]) ++ mzn_repeat(" ", left + 1)
        ++ mzn_repeat("█", if to > from then right - left else 0 endif) ++ " \(from) - \(to)"
      | task in index_set(start)
    ];
  } in join("\n", [axis, rule] ++ bars ++ [rule, axis]) endif;
