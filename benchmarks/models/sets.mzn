% Weekly teams: set variables with cardinality, intersection, union and membership.
int: weeks;
set of int: Week = 1..weeks;
set of int: Team = 1..6;
set of int: Player = 1..24;

array[Week, Team] of var set of Player: team;

constraint forall(w in Week, t in Team)(card(team[w, t]) = 4);
constraint forall(w in Week, s, t in Team where s < t)(team[w, s] intersect team[w, t] = {});
constraint forall(w in Week)(array_union(t in Team)(team[w, t]) = Player);
constraint forall(w in Week, s, t in Team where w > 1)(card(team[w - 1, s] intersect team[w, t]) <= 1);
constraint forall(w in Week, t in Team)(1 + w mod 12 in team[w, t] -> 13 + w mod 11 in team[w, t]);

solve satisfy;
