/* A workaround for Mesa's software rasteriser. After a test at a loop's start fails, it still runs the body once more.
 * With a test only at the end, version 22 lets the pixels that go on overwrite the results of those that have left.
 * So costly loops whose length differs from pixel to pixel test at both ends, and their results start out defined. */

#define BREAK_IF(condition) if (condition) { break; }
