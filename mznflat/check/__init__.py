"""Syntax trees to typed trees: scopes, type-insts, overloads and coercions."""
