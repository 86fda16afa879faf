/* Functions that do not return. */
#ifndef __HIRC_STDNORETURN_H
#define __HIRC_STDNORETURN_H

#define noreturn _Noreturn

#endif
