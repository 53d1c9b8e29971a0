% Joining arrays along one dimension, and selecting from one. That dimension of the result starts at 1.

function array[$X] of any $T: mzn_concatenate(array[$X] of any $T: x, array[$X] of any $T: y, int: dimension);
function array[$X] of any $T: mzn_select(array[$X] of any $T: x, set of int: S, int: dimension);

function array[int] of any $T: concat_index_1(
  array[int] of any $T: x, array[int] of any $T: y) =
  mzn_concatenate(x, y, 0);
function array[int] of any $T: select_from_index_1(
  array[$$E] of any $T: x, set of $$E: S) = mzn_select(x, S, 0);
function array[int, $$F] of any $T: concat_index_1(
  array[int, $$F] of any $T: x, array[int, $$F] of any $T: y) =
  mzn_concatenate(x, y, 0);
function array[int, $$F] of any $T: select_from_index_1(
  array[$$E, $$F] of any $T: x, set of $$E: S) = mzn_select(x, S, 0);
function array[int, $$F, $$G] of any $T: concat_index_1(
  array[int, $$F, $$G] of any $T: x, array[int, $$F, $$G] of any $T: y) =
  mzn_concatenate(x, y, 0);
function array[int, $$F, $$G] of any $T: select_from_index_1(
  array[$$E, $$F, $$G] of any $T: x, set of $$E: S) = mzn_select(x, S, 0);
function array[int, $$F, $$G, $$H] of any $T: concat_index_1(
  array[int, $$F, $$G, $$H] of any $T: x, array[int, $$F, $$G, $$H] of any $T: y) =
  mzn_concatenate(x, y, 0);
function array[int, $$F, $$G, $$H] of any $T: select_from_index_1(
  array[$$E, $$F, $$G, $$H] of any $T: x, set of $$E: S) = mzn_select(x, S, 0);
function array[int, $$F, $$G, $$H, $$I] of any $T: concat_index_1(
  array[int, $$F, $$G, $$H, $$I] of any $T: x, array[int, $$F, $$G, $$H, $$I] of any $T: y) =
  mzn_concatenate(x, y, 0);
function array[int, $$F, $$G, $$H, $$I] of any $T: select_from_index_1(
  array[$$E, $$F, $$G, $$H, $$I] of any $T: x, set of $$E: S) = mzn_select(x, S, 0);
function array[int, $$F, $$G, $$H, $$I, $$J] of any $T: concat_index_1(
  array[int, $$F, $$G, $$H, $$I, $$J] of any $T: x, array[int, $$F, $$G, $$H, $$I, $$J] of any $T: y) =
  mzn_concatenate(x, y, 0);
function array[int, $$F, $$G, $$H, $$I, $$J] of any $T: select_from_index_1(
  array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x, set of $$E: S) = mzn_select(x, S, 0);

function array[$$E, int] of any $T: concat_index_2(
  array[$$E, int] of any $T: x, array[$$E, int] of any $T: y) =
  mzn_concatenate(x, y, 1);
function array[$$E, int] of any $T: select_from_index_2(
  array[$$E, $$F] of any $T: x, set of $$F: S) = mzn_select(x, S, 1);
function array[$$E, int, $$G] of any $T: concat_index_2(
  array[$$E, int, $$G] of any $T: x, array[$$E, int, $$G] of any $T: y) =
  mzn_concatenate(x, y, 1);
function array[$$E, int, $$G] of any $T: select_from_index_2(
  array[$$E, $$F, $$G] of any $T: x, set of $$F: S) = mzn_select(x, S, 1);
function array[$$E, int, $$G, $$H] of any $T: concat_index_2(
  array[$$E, int, $$G, $$H] of any $T: x, array[$$E, int, $$G, $$H] of any $T: y) =
  mzn_concatenate(x, y, 1);
function array[$$E, int, $$G, $$H] of any $T: select_from_index_2(
  array[$$E, $$F, $$G, $$H] of any $T: x, set of $$F: S) = mzn_select(x, S, 1);
function array[$$E, int, $$G, $$H, $$I] of any $T: concat_index_2(
  array[$$E, int, $$G, $$H, $$I] of any $T: x, array[$$E, int, $$G, $$H, $$I] of any $T: y) =
  mzn_concatenate(x, y, 1);
function array[$$E, int, $$G, $$H, $$I] of any $T: select_from_index_2(
  array[$$E, $$F, $$G, $$H, $$I] of any $T: x, set of $$F: S) = mzn_select(x, S, 1);
function array[$$E, int, $$G, $$H, $$I, $$J] of any $T: concat_index_2(
  array[$$E, int, $$G, $$H, $$I, $$J] of any $T: x, array[$$E, int, $$G, $$H, $$I, $$J] of any $T: y) =
  mzn_concatenate(x, y, 1);
function array[$$E, int, $$G, $$H, $$I, $$J] of any $T: select_from_index_2(
  array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x, set of $$F: S) = mzn_select(x, S, 1);

function array[$$E, $$F, int] of any $T: concat_index_3(
  array[$$E, $$F, int] of any $T: x, array[$$E, $$F, int] of any $T: y) =
  mzn_concatenate(x, y, 2);
function array[$$E, $$F, int] of any $T: select_from_index_3(
  array[$$E, $$F, $$G] of any $T: x, set of $$G: S) = mzn_select(x, S, 2);
function array[$$E, $$F, int, $$H] of any $T: concat_index_3(
  array[$$E, $$F, int, $$H] of any $T: x, array[$$E, $$F, int, $$H] of any $T: y) =
  mzn_concatenate(x, y, 2);
function array[$$E, $$F, int, $$H] of any $T: select_from_index_3(
  array[$$E, $$F, $$G, $$H] of any $T: x, set of $$G: S) = mzn_select(x, S, 2);
function array[$$E, $$F, int, $$H, $$I] of any $T: concat_index_3(
  array[$$E, $$F, int, $$H, $$I] of any $T: x, array[$$E, $$F, int, $$H, $$I] of any $T: y) =
  mzn_concatenate(x, y, 2);
function array[$$E, $$F, int, $$H, $$I] of any $T: select_from_index_3(
  array[$$E, $$F, $$G, $$H, $$I] of any $T: x, set of $$G: S) = mzn_select(x, S, 2);
function array[$$E, $$F, int, $$H, $$I, $$J] of any $T: concat_index_3(
  array[$$E, $$F, int, $$H, $$I, $$J] of any $T: x, array[$$E, $$F, int, $$H, $$I, $$J] of any $T: y) =
  mzn_concatenate(x, y, 2);
function array[$$E, $$F, int, $$H, $$I, $$J] of any $T: select_from_index_3(
  array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x, set of $$G: S) = mzn_select(x, S, 2);

function array[$$E, $$F, $$G, int] of any $T: concat_index_4(
  array[$$E, $$F, $$G, int] of any $T: x, array[$$E, $$F, $$G, int] of any $T: y) =
  mzn_concatenate(x, y, 3);
function array[$$E, $$F, $$G, int] of any $T: select_from_index_4(
  array[$$E, $$F, $$G, $$H] of any $T: x, set of $$H: S) = mzn_select(x, S, 3);
function array[$$E, $$F, $$G, int, $$I] of any $T: concat_index_4(
  array[$$E, $$F, $$G, int, $$I] of any $T: x, array[$$E, $$F, $$G, int, $$I] of any $T: y) =
  mzn_concatenate(x, y, 3);
function array[$$E, $$F, $$G, int, $$I] of any $T: select_from_index_4(
  array[$$E, $$F, $$G, $$H, $$I] of any $T: x, set of $$H: S) = mzn_select(x, S, 3);
function array[$$E, $$F, $$G, int, $$I, $$J] of any $T: concat_index_4(
  array[$$E, $$F, $$G, int, $$I, $$J] of any $T: x, array[$$E, $$F, $$G, int, $$I, $$J] of any $T: y) =
  mzn_concatenate(x, y, 3);
function array[$$E, $$F, $$G, int, $$I, $$J] of any $T: select_from_index_4(
  array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x, set of $$H: S) = mzn_select(x, S, 3);

function array[$$E, $$F, $$G, $$H, int] of any $T: concat_index_5(
  array[$$E, $$F, $$G, $$H, int] of any $T: x, array[$$E, $$F, $$G, $$H, int] of any $T: y) =
  mzn_concatenate(x, y, 4);
function array[$$E, $$F, $$G, $$H, int] of any $T: select_from_index_5(
  array[$$E, $$F, $$G, $$H, $$I] of any $T: x, set of $$I: S) = mzn_select(x, S, 4);
function array[$$E, $$F, $$G, $$H, int, $$J] of any $T: concat_index_5(
  array[$$E, $$F, $$G, $$H, int, $$J] of any $T: x, array[$$E, $$F, $$G, $$H, int, $$J] of any $T: y) =
  mzn_concatenate(x, y, 4);
function array[$$E, $$F, $$G, $$H, int, $$J] of any $T: select_from_index_5(
  array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x, set of $$I: S) = mzn_select(x, S, 4);

function array[$$E, $$F, $$G, $$H, $$I, int] of any $T: concat_index_6(
  array[$$E, $$F, $$G, $$H, $$I, int] of any $T: x, array[$$E, $$F, $$G, $$H, $$I, int] of any $T: y) =
  mzn_concatenate(x, y, 5);
function array[$$E, $$F, $$G, $$H, $$I, int] of any $T: select_from_index_6(
  array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x, set of $$J: S) = mzn_select(x, S, 5);
