#include "capture/context.h"

void vp_say(const vp_reading *reading, const char *format, ...)
{
    vp_error remark;
    va_list arguments;
    va_start(arguments, format);
    vp_set_error_from_list(&remark, format, arguments);
    va_end(arguments);
    if (reading->say)
        reading->say(reading->sink.context, remark.message);
}
