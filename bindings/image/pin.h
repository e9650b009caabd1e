/* Reading a Lua string in place, as an image. */
#ifndef SCAL_IMAGE_PIN_H
#define SCAL_IMAGE_PIN_H

#include "runtime/claim.h"

/* Gives `owner` the claim that pin_load() needs. May raise an error, and run finalizers. */
void pin_prepare(lua_State *L, struct runtime *runtime, struct owner *owner);

/* Loads the string at `index`, which then lives as long as the image. The image ends with the state
 * at the latest, even if a host holds it. Uses up the claim, on a failure too. */
scal_status pin_load(lua_State *L, struct runtime *runtime, struct owner *owner, int index,
                     scal_container *created);

#endif
