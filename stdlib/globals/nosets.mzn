% Including this file makes the compiler write each set variable as Booleans.
