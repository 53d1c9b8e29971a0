% Which tasks to take on. The tasks are one long table, and each constraint picks its rows by an equal key.
int: tasks;
set of int: Task = 1..tasks;
set of int: Person = 1..max(1, tasks div 20);
set of int: Project = 1..max(1, tasks div 50);
array[Task] of Person: owner = [1 + (t * 7919) mod card(Person) | t in Task];
array[Task] of Project: project = [1 + (t * t + t div 3) mod card(Project) | t in Task];
array[Task] of int: effort = [1 + (13 * t) mod 9 | t in Task];

array[Task] of var bool: taken;
array[Project] of var bool: funded;

constraint forall(p in Person)(sum(t in Task where owner[t] = p)(effort[t] * taken[t]) <= 40);
constraint forall(j in Project, t in Task where project[t] = j)(taken[t] -> funded[j]);

solve maximize sum(t in Task)((2 + t mod 7) * taken[t]) - 30 * sum(funded);
