/* Windows' own header, without its rarely used parts and its min() and max(). */
#ifndef SCAL_WINDOWS_SYSTEM_H
#define SCAL_WINDOWS_SYSTEM_H

#ifndef _WIN32_WINNT
#define _WIN32_WINNT 0x0602 /* Windows 8 */
#endif
#define WIN32_LEAN_AND_MEAN
#ifndef NOMINMAX
#define NOMINMAX
#endif

#include <windows.h>

#endif
