/* Operators over all the lanes of a strip at once, as loops without branches that a compiler turns
 * into vector instructions. Each operator is a loop of its own, so no two are ever fused into one
 * instruction that rounds differently. */
#ifndef SCAL_QUERY_LANE_LOOPS_H
#define SCAL_QUERY_LANE_LOOPS_H

#include "query/evaluation/lanes.h"
#include "query/language/program.h"

struct lane_loop {
    enum opcode opcode;
    size_t count;
    const struct lanes *left, *right; /* both the same, for an operator that takes one value */
    struct lane_buffer out;           /* apart from both */
    uint64_t *converted[2];           /* room for each operand as floats */
};

/* Gives what operator_apply() would for each lane. Returns false if the operands have no loop, as
 * when some lane would fail. OP_NOT and OP_DEFAULT always have one. */
bool lane_loop_run(const struct lane_loop *loop, struct lanes *result);

/* Lists the lanes whose truth is `wanted`, and returns how many those are. */
size_t lanes_pick(const struct lanes *lanes, size_t count, bool wanted, uint16_t *picked);

#endif
