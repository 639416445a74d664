void gem_init(void);
void gem_trap(void);
