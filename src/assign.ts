/**
 * `muster/assign`: the assignment problem alone, for a program that solves many small ones or must stay small itself. It
 * loads one kernel, and no schema library. What is exported here is a promise of compatibility.
 */
export { InputError } from "./problem/errors.ts";
export { type Assignment, type AssignOptions, type AssignScores, assign } from "./solver/network/assign.ts";
