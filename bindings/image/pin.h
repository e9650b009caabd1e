/* Reading a Lua string in place, as an image. */
#ifndef SCAL_IMAGE_PIN_H
#define SCAL_IMAGE_PIN_H

#include "runtime/cleanup.h"

/* Gives `finalizable` the cleanup that pin_load() needs. May raise an error, and run finalizers. */
void pin_prepare(lua_State *L, struct runtime *runtime, struct finalizable *finalizable);

/* Loads the string at `index`, which then lives as long as the image. The image ends with the state
 * at the latest, even if a host holds it. Uses up the cleanup, on a failure too. */
scal_status pin_load(lua_State *L, struct runtime *runtime, struct finalizable *finalizable,
                     int index, scal_container *created);

#endif
