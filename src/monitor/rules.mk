LIBRARIES += libedit
