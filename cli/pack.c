/* The commands that turn a picture into bytes, and back. */
#include "cli.h"
#include "signals.h"
#include "vpanel_pack.h"

#define PICTURE_OPTIONS "|panel|png|look|scale|colour|"

int cli_pack(int count, char **words)
{
    vp_pack_options options = {0};
    const char *invert = NULL, *no_window = NULL;
    const cli_option own[] = {
        {"output", "FILE", "or -o; the default is standard output", &options.output},
        {"format", "c|bin|bus",
         "a C array, the bare bytes, or a bus script with the init; the default goes by the "
         "output's extension, or is c",
         &options.format},
        {"fit", "contain|cover|stretch|none", "for an image of another size; default contain",
         &options.fit},
        {"rotate", "0|90|180|270", "turn the image clockwise first", &options.rotate},
        {"dither", "none|floyd|atkinson|ordered", "keep the shades between the panel's levels",
         &options.dither},
        {"threshold", "N", "two levels only: a brightness from N (1 to 255) up is white",
         &options.threshold},
        {"invert", NULL, "exchange black and white", &invert},
        {"size", "WxH|image", "pack a sprite of that size, not a full frame", &options.size},
        {"layout", "NAME", "not the panel's layout but another, such as rows-msb or rows-lsb",
         &options.layout},
        {"name", "NAME", "of the C array", &options.name},
        {"bus", "spi|i2c", "of the bus script; default spi", &options.bus},
        {"no-window", NULL, "accepted, and has no effect", &no_window},
        {0}};
    const cli_command command = {
        "pack",
        "IMAGE",
        "Turns a PNG, BMP, JPEG or XBM image into the bytes that make the panel's glass look like "
        "it.",
        own,
        PICTURE_OPTIONS,
        1,
        1};
    cli_job job;
    vp_error error;
    int status = cli_parse(&command, count, words, &job);
    if (status != CLI_GO_ON)
        return status;
    options.invert = invert != NULL;
    vp_set_streams(job.session, NULL, stderr); /* standard output is for the bytes */
    status = vp_pack(job.session, job.operands[0], &options, &error)
                 ? cli_finish(&job, false)
                 : cli_refuse(&job, "%s", error.message);
    vp_close(job.session);
    return status;
}

int cli_unpack(int count, char **words)
{
    vp_pack_options options = {0};
    const char *invert = NULL;
    const cli_option own[] = {
        {"layout", "NAME",
         "read the bytes as panel, rows-msb, rows-lsb, pages-lsb, pages-msb, columns-lsb, "
         "columns-msb, strips-msb, strips-lsb, planes-msb or planes-lsb; auto takes the most "
         "likely",
         &options.layout},
        {"size", "WxH", "of a picture that is smaller than the glass", &options.size},
        {"depth", "1|2|4|8", "bits a pixel, if not the panel's", &options.depth},
        {"name", "NAME", "which array of the file; default the largest", &options.name},
        {"frame", "N", "which picture of several in one array, from 1", &options.frame},
        {"skip", "N", "leave out a header of that many bytes", &options.skip},
        {"invert", NULL, "exchange driven and undriven pixels", &invert},
        {0}};
    const cli_command command = {
        "unpack",
        "FILE",
        "Shows a binary dump, a C array or an XBM on the glass, and says if its bytes look like "
        "another\nlayout than the panel's.",
        own,
        PICTURE_OPTIONS
        "record|expect|diff|update|region|ignore|tolerance|level-tolerance|report|junit|",
        1,
        1,
        .has_window = true};
    cli_job job;
    cli_window *window;
    vp_error error;
    int status = cli_parse(&command, count, words, &job);
    if (status != CLI_GO_ON)
        return status;
    options.invert = invert != NULL;
    cli_catch_termination(job.session);
    status = cli_window_open(&job, &window);
    if (status == CLI_GO_ON)
        status = vp_unpack(job.session, job.operands[0], &options, &error)
                     ? cli_finish(&job, !window)
                     : cli_refuse(&job, "%s", error.message);
    if (window)
        cli_window_replay(window, job.operands[0]);
    cli_window_close(window);
    vp_close(job.session);
    return status;
}
