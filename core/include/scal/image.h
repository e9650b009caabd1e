/* Images: containers in one block of bytes whose links are offsets, read in place at any address.
 *
 * An opened image is an ordinary held container that cannot be changed. Its resource, from
 * scal_resource_of(), stands for the bytes: they are given up when the last handle goes, or at once
 * by scal_resource_close(). Opening checks the header, reading checks each link before it follows
 * it, and scal_image_verify() checks everything; each answers SCAL_CORRUPT with the cause.
 */
#ifndef SCAL_IMAGE_H
#define SCAL_IMAGE_H

#include "scal/container.h"

SCAL_BEGIN_DECLARATIONS

/* The format that this release writes, and the newest that it reads. */
#define SCAL_IMAGE_VERSION 1

/* An image in memory starts at a multiple of this. */
#define SCAL_IMAGE_ALIGNMENT 8

/* Tells a host that scal has finished with its bytes. It must not use the image or its home. */
typedef void (*scal_image_release)(void *context, const void *bytes, size_t size);

/* Writes the image of `container`. Objects, pointers other than NULL and containers with callbacks
 * are a bad argument that names their path. The image is put together in `scratch`, or in the
 * container's home when that is NULL, and `writer` gets all of it in one piece, or nothing. */
SCAL_API scal_status scal_image_write(const scal_container *container, scal_resource *scratch,
                                      const scal_writer *writer);

/* As scal_image_write(), to a file, which is replaced in one step. After a failure the old file is
 * untouched, and after a crash either one is whole. Those who have the old one open keep reading
 * it. A file that the caller may not write is refused, and nobody gains access by a save. */
SCAL_API scal_status scal_image_save(const scal_container *container, scal_resource *scratch,
                                     const char *path);

/* Maps a file, in O(1). The image is a child of `home`, which also gets its copies by default.
 * While it is open the file may be replaced or removed, but not written to or truncated. */
SCAL_API scal_status scal_image_open(scal_resource *home, const char *path,
                                     scal_container *created);

/* As scal_image_open(), over the caller's bytes, which must stay as they are until `release` runs.
 * `release` may be NULL. It runs once after a success, and never after a failure. */
SCAL_API scal_status scal_image_load(scal_resource *home, const void *bytes, size_t size,
                                     scal_image_release release, void *context,
                                     scal_container *created);

/* Checks all of the image that `container` lies in: its checksum, links, order and indexes. */
SCAL_API scal_status scal_image_verify(const scal_container *container);

SCAL_END_DECLARATIONS

#endif
