// One part makes the arrays that a forest saves. The other lays them out, and searches them.
export * from "./parts/build";
export * from "./parts/search";
