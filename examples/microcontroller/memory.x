/* A small Cortex-M4F, at the addresses of QEMU's mps2-an386. Use your own chip's. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 32K
  RAM   : ORIGIN = 0x20000000, LENGTH = 2K
}
