/* Written by maskport. */
#ifndef VERSION_1_SUNSET_H
#define VERSION_1_SUNSET_H

#include <VG/openvg.h>

#ifdef __cplusplus
extern "C" {
#endif

#define VERSION_1_SUNSET_WIDTH 64
#define VERSION_1_SUNSET_HEIGHT 64

/* Makes every OpenVG object that the art needs, in the current context. Returns VG_NO_ERROR, or
 * else the error, with nothing left allocated. It reads, and so clears, vgGetError. */
VGErrorCode version_1_sunset_init(void);

/* Draws the art with its lower left corner at (x, y), whatever the current matrices, scissors and
 * mask, and leaves all of those as it found them. It allocates nothing. */
void version_1_sunset_draw(VGint x, VGint y);

/* Frees what version_1_sunset_init made. It is safe to call twice. */
void version_1_sunset_destroy(void);

#ifdef __cplusplus
}
#endif

#endif
