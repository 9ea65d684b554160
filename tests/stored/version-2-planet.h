/* Written by maskport. */
#ifndef VERSION_2_PLANET_H
#define VERSION_2_PLANET_H

#include <VG/openvg.h>

#ifdef __cplusplus
extern "C" {
#endif

#define VERSION_2_PLANET_WIDTH 64
#define VERSION_2_PLANET_HEIGHT 64

/* What the surface needs: alpha (EGL_ALPHA_SIZE 8) and a mask (EGL_ALPHA_MASK_SIZE 8). */
#define VERSION_2_PLANET_NEEDS_ALPHA 1
#define VERSION_2_PLANET_NEEDS_MASK 1

/* The art has no currentColor, so version_2_planet_draw_transformed ignores its colour. */
#define VERSION_2_PLANET_COLOR 0x000000FFu

/* Makes every OpenVG object that the art needs, in the current context. Returns VG_NO_ERROR, or
 * else the error, with nothing left allocated. It reads, and so clears, vgGetError.
 * It returns VG_UNSUPPORTED_IMAGE_FORMAT_ERROR if the current surface lacks what is needed.
 * To find that out it changes the surface's lower left pixel, and puts it back.
 */
VGErrorCode version_2_planet_init(void);

/* Frees what version_2_planet_init made. It is safe to call twice. */
void version_2_planet_destroy(void);

/* Draws the art with its lower left corner at (x, y), whatever the current matrices, scissors and
 * mask. */
void version_2_planet_draw(VGint x, VGint y);

/* Draws the art as vgDrawPath would a path from (0, 0) to its width and height: under the current
 * VG_MATRIX_PATH_USER_TO_SURFACE, scissors and mask. `color` is currentColor, as 0xRRGGBBAA.
 * Returns VG_NO_ERROR, or else draws nothing and says why:
 *   VG_BAD_HANDLE_ERROR: version_2_planet_init has not succeeded.
 */
VGErrorCode version_2_planet_draw_transformed(VGuint color);

/* Drawing creates no object, and is for one thread at a time. It ignores the blend mode and the
 * colour transform, and leaves all state as it found it, but for these:
 *   A paint that was destroyed while it was set cannot be set again. If the art needs its place,
 *     the default paint is left there. No error is raised.
 *   To see whether a paint is alive, drawing has to read vgGetError. An error that was waiting is
 *     raised again: VG_BAD_HANDLE_ERROR as itself, any other as VG_ILLEGAL_ARGUMENT_ERROR.
 *   Scissor rectangles beyond VERSION_2_PLANET_SAVED_RECTS are lost.
 *   Dash lengths beyond VERSION_2_PLANET_SAVED_DASHES are lost.
 */

#ifdef __cplusplus
}
#endif

#endif
