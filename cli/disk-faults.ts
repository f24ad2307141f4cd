const causes: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than this system allows',
  EIO: 'the disk failed',
  EROFS: 'the disk is read-only',
  EACCES: 'permission denied',
  EPIPE: 'its reader has gone',
};

/** Why a write was refused, in words, if it is the destination's doing. */
export function diskFault(error: unknown): string | undefined {
  return causes[(error as NodeJS.ErrnoException | undefined)?.code ?? ''];
}
