package setting

// Path is a file or folder named in the configuration. The loader makes every
// Path relative to the configuration file's folder.
type Path string
