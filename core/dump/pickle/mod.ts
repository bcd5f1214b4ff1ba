/**
 * ff-spider's dumps: a pickled dict from address to a `Guess` or an error tuple.
 *
 *     reading: scanner -> unpickle -> inspector -> facts, failures, extras -> nodes -> read
 *     writing: write -> objects, extras -> pickle
 */
export { isPickle, readPickle } from "./read.ts";
export { writePickle } from "./write.ts";
