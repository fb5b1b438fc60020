void main()
{
#if BLOCKS
  out_blockers = value;
#else
  out_red = value.r * lobe;
  out_green = value.g * lobe;
  out_blue = value.b * lobe;
#endif
}
