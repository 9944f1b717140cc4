# A project without an RTOS may have a header of its own with one of these names.
foreach(name task queue semphr timers event_groups stream_buffer message_buffer portmacro portable
        projdefs)
    vpanel_forward_header(${platform} ${name}.h "#if !defined(INC_FREERTOS_H) && __has_include_next(<${name}.h>)
#include_next <${name}.h>
#else
#include <FreeRTOS.h>
#endif")
endforeach()
