/* An older home of some of these functions. */
#include <stdlib.h>
