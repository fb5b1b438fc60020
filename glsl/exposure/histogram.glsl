/* The histogram's bins are centred on even steps of log2(luminance). */

#define BINS 160
#define LOWEST_STOP (-22.0)
#define BINS_PER_STOP 4.0
