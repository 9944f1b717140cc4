/* File systems in memory. Each starts empty, and forgets at the end of the run. */
#ifndef VPS_FS_H
#define VPS_FS_H

#include <Arduino.h>
#include <map>
#include <memory>
#include <string>

#define FILE_READ "r"
#define FILE_WRITE "w"
#define FILE_APPEND "a"

namespace fs
{
enum SeekMode { SeekSet, SeekCur, SeekEnd };
using Contents = std::map<String, std::shared_ptr<std::string>>;

class File : public Stream
{
public:
    File() { _timeout = 0; }
    /* Without `bytes`, it is a folder. */
    File(Contents *all, const String &path, std::shared_ptr<std::string> bytes, char mode)
        : all(all), full_name(path), bytes(bytes), at(mode == 'a' ? bytes->size() : 0),
          writable(mode != 'r')
    {
        _timeout = 0;
    }
    operator bool() const { return all; }
    void close() { *this = File(); }
    size_t size() const { return bytes ? bytes->size() : 0; }
    size_t position() const { return at; }
    bool seek(long offset, SeekMode from = SeekSet)
    {
        size_t wanted = offset + (from == SeekSet ? 0 : from == SeekCur ? at : size());
        at = wanted <= size() ? wanted : at;
        return at == wanted;
    }
    int available() override { return at < size() ? size() - at : 0; }
    int peek() override { return available() ? static_cast<uint8_t>((*bytes)[at]) : -1; }
    int read() override { return available() ? static_cast<uint8_t>((*bytes)[at++]) : -1; }
    size_t read(void *target, size_t count) { return readBytes(target, count); }
    size_t write(uint8_t value) override
    {
        if (!bytes || !writable || at > size())
            return 0;
        bytes->replace(at++, 1, 1, static_cast<char>(value));
        return 1;
    }
    VPS_WRITE_INTEGERS
    const char *path() const { return full_name.c_str(); }
    const char *fullName() const { return path(); }
    const char *name() const { return path() + full_name.lastIndexOf('/') + 1; }
    bool isDirectory() const { return all && !bytes; }
    void rewindDirectory() { at = 0; }
    VPS_ANSWER(long, 0, getLastWrite)
    File openNextFile(const char * = "r")
    {
        size_t seen = 0;
        for (auto &entry : isDirectory() ? *all : Contents())
            if (entry.first.startsWith(full_name) && seen++ == at)
                return at++, File(all, entry.first, entry.second, 'r');
        return {};
    }

private:
    Contents *all = nullptr;
    String full_name;
    std::shared_ptr<std::string> bytes;
    size_t at = 0;
    bool writable = false;
};

struct Dir {
    bool next() { return current = folder.openNextFile(); }
    String fileName() const { return current.name(); }
    size_t fileSize() const { return current.size(); }
    File openFile(const char *) const { return current; }
    bool isDirectory() const { return false; }
    bool isFile() const { return true; }
    File folder, current;
};

struct FSInfo {
    size_t totalBytes, usedBytes, blockSize, pageSize, maxOpenFiles, maxPathLength;
};

class FS
{
public:
    /* The ESP8266 formats empty flash by itself, and the ESP32 only when asked. */
    template <class... Any> bool begin(bool may_format = false, const Any &...)
    {
#ifndef VPS_ESP32
        may_format = true;
#endif
        return mounted = formatted |= may_format;
    }
    void end()
    {
        mounted = false;
    }
    bool format()
    {
        files.clear();
        return formatted = true;
    }
    File open(const String &path, const char *mode = "r", bool = false)
    {
        if (mounted && (*mode == 'w' || (*mode == 'a' && !exists(path))))
            files[path] = std::make_shared<std::string>();
        if (exists(path))
            return File(&files, path, files[path], mode[1] == '+' && *mode == 'r' ? '+' : *mode);
        return mounted && path.endsWith("/") ? File(&files, path, nullptr, 'r') : File();
    }
    Dir openDir(const String &path)
    {
        return {File(&files, path, nullptr, 'r'), File()};
    }
    bool exists(const String &path) const
    {
        return mounted && files.count(path);
    }
    bool remove(const String &path)
    {
        return files.erase(path);
    }
    bool rename(const String &from, const String &to)
    {
        return exists(from) && (files[to] = files[from], from == to || remove(from));
    }
    VPS_IGNORED(mkdir, rmdir)
    VPS_ANSWER(size_t, 1 << 20, totalBytes)
    size_t usedBytes() const
    {
        size_t used = 0;
        for (auto &entry : files)
            used += entry.second->size();
        return used;
    }
    bool info(FSInfo &facts) const
    {
        facts = {totalBytes(), usedBytes(), 8192, 256, 5, 32};
        return mounted;
    }

private:
    Contents files;
    bool formatted = false, mounted = false;
};
} // namespace fs

using fs::Dir, fs::File, fs::FS, fs::FSInfo, fs::SeekCur, fs::SeekEnd, fs::SeekMode, fs::SeekSet;

inline FS SPIFFS, LittleFS, FFat;

#endif
