/* Nothing: see barrier() in render/core/tables.py. */

void main() {}
