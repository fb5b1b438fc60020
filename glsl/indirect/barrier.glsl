/* Nothing: see barrier() in render/indirect/tables.py. */

void main() {}
